const { getLogger } = require('huelog');

const log = getLogger('shop.pay');

exports.charge = (cents, card) => {
  log.warn('retrying', { card });
  log.email('provider is down');
  log.error('not charged', { cents });
};
