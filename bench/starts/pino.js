const pino = require('pino');

pino({ level: 'info' }).info({ port: 80 }, 'ready');
