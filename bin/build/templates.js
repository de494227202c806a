'use strict';
const { basename } = require('node:path');
const Handlebars = require('handlebars');

/** A built-in template as a module, for the build and for the tests. */
exports.templateModule = (path, text) =>
  `export default ${Handlebars.precompile(text, { strict: true, noEscape: basename(path) !== 'html.hbs' })};`;
