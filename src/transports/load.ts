// The transports that are loaded on first use. The paths are literal, so that bundlers see them.

export const loadFile = (): typeof import('./file') => require('./file') as never;
export const loadSmtp = (): typeof import('./smtp') => require('./smtp') as never;
export const loadSyslog = (): typeof import('./syslog') => require('./syslog') as never;
