const { createLogger, transports } = require('winston');

createLogger({ level: 'info', transports: [new transports.Console()] }).info('ready', { port: 80 });
