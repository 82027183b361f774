import { transports } from '../../../src';

test.each([
  [{ to: undefined }, 'to: is missing. Add it, as in to: "ops@example.com".'],
  [{ to: [] }, 'to: must name at least one address.'],
  [{ to: 'ops team' }, 'to: must be a mail address'],
  [{ to: ['a@example.com', 7] }, /^to(\[1\])?: must be a mail address/],
  [{ from: 'a@example.com\r\nBcc: b@example.com' }, 'from: must be a mail address'],
  [{ subject: '%(message' }, 'subject: cannot read "%(message" at column 1.'],
  [{ service: 'gmail' }, 'service: stands for host, port and secure.'],
  [{ service: 'gmial', host: undefined }, 'service: no service named "gmial".'],
  [{ port: 70_000 }, 'port: must be a whole number, from 1 to 65535.'],
  [{ digestwindow: 5 }, 'digestwindow: unknown option. Did you mean "digestWindow"?'],
  [{ exitTimeout: 2 ** 31 }, 'exitTimeout: must be a duration'],
  [{ auth: 'shop:hunter2' }, 'auth: must have a user and a password'],
  [{ auth: { user: 'shop', password: 'hunter2' } }, 'auth: must have a user and a password'],
  [{ auth: { pass: 'hunter2' } }, 'auth.user: is missing.'],
  [{ auth: { user: 'shop', pass: ['hunter2'] } }, 'auth.pass: must be a string.'],
])('refuses %j', (options, message) => {
  const create = () =>
    new transports.Smtp({ host: '127.0.0.1', to: 'ops@example.com', ...options });
  expect(create).toThrow(message);
  expect(create).not.toThrow('hunter2');
});

test('takes numbers and flags as a config file spells them', () => {
  const options = { host: '127.0.0.1', to: 'ops@example.com', port: '2525', secure: 'no' };
  expect(new transports.Smtp(options)).toMatchObject({ name: 'smtp', level: 'email' });
});
