const { getLogger } = require('huelog');

const log = getLogger('shop.cart');

exports.total = (orders) => {
  const timer = log.time('priced');
  const cents = orders.reduce((sum, order) => sum + order.cents, 0);
  log.debug('%d items, %d cents', orders.length, cents);
  timer.done();
  return cents;
};
