const { createLogger, transports } = require('huelog');

createLogger({ level: 'info', transports: [new transports.Console()] }).info('ready', { port: 80 });
