// A plain `require`, since the build cannot pass a package's default import from one file to another.

/** The base class of transports, from winston-transport. */
export import Transport = require('winston-transport');
