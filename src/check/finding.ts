export type Severity = 'error' | 'warning' | 'info';

export interface Finding {
  file: string;
  /** Lines and columns count from 1. Columns count UTF-16 code units. */
  line: number;
  column: number;
  /** The column after the last character of the problem, on the same line. */
  endColumn: number;
  rule: string;
  severity: Severity;
  message: string;
  /** Whether it is gone after `--fix`. */
  fixable: boolean;
}

export interface QuotedFinding extends Finding {
  /** The text of its line. */
  source: string;
}

/** Severities that differ from the defaults, by rule id. */
export type RuleSettings = Record<string, Severity | 'off'>;
