'use strict';
// Stands in for lodash in the bundle of restructured. All of lodash takes longer to load than a changelog to check.
module.exports = {
  compact: require('lodash/compact'),
  flatMap: require('lodash/flatMap'),
  flatten: require('lodash/flatten'),
  forEach: require('lodash/forEach'),
  isArray: require('lodash/isArray'),
  isNull: require('lodash/isNull'),
  isUndefined: require('lodash/isUndefined'),
  map: require('lodash/map'),
  // restructured omits top-level keys only, so it needs none of the deep cloning that comes with lodash's.
  omit: (node, keys) => Object.fromEntries(Object.entries(node).filter(([key]) => !keys.includes(key))),
  reduce: require('lodash/reduce'),
  reject: require('lodash/reject'),
  repeat: require('lodash/repeat'),
  uniq: require('lodash/uniq'),
};
