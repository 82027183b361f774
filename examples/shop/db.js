const { getLogger } = require('huelog');

// This runs on import, before main.js has configured anything.
const log = getLogger('shop.db');

exports.connect = () => {
  log.silly('pool created');
  log.verbose('connected', { pool: 4 });
};

exports.findOrders = () => {
  const orders = [{ cents: 1250 }, { cents: 499 }, { cents: 2000 }];
  log.query('SELECT * FROM orders', { rows: orders.length });
  return orders;
};
