const { createLogger, transports } = require('huelog/winston');

createLogger({ level: 'info', transports: [new transports.Console()] }).info('ready', { port: 80 });
