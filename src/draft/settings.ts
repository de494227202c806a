/** Joins the flags of a run with the `generate` part of a package's config. */
import type { Config } from '../config/schema';
import { parseLinkTemplate, type LinkTemplate } from './links';

/** Each one that is given wins over the config, also if it is `false` or an empty list. */
export interface DraftFlags {
  byPullRequest?: boolean;
  onlyMerges?: boolean;
  skipContributors?: boolean;
  fullMessages?: boolean;
  linkTemplate?: string[];
}

export interface DraftSettings {
  group: boolean;
  byPullRequest: boolean;
  onlyMerges: boolean;
  fullMessages: boolean;
  skipContributors: boolean;
  linkTemplates: LinkTemplate[];
}

export function chooseSettings(flags: DraftFlags, config: Config['generate']): DraftSettings {
  const byPullRequest = flags.byPullRequest ?? (!flags.onlyMerges && !!config.byPullRequest);
  return {
    byPullRequest,
    group: config.group ?? false,
    onlyMerges: !byPullRequest && (flags.onlyMerges ?? config.onlyMerges ?? false),
    fullMessages: flags.fullMessages ?? config.fullMessages ?? false,
    skipContributors: flags.skipContributors ?? config.skipContributors ?? false,
    linkTemplates: (flags.linkTemplate ?? config.linkTemplates ?? []).map(parseLinkTemplate),
  };
}
