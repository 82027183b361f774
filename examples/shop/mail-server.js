const { simpleParser } = require('mailparser');
const { SMTPServer } = require('smtp-server');

/** A real SMTP server on a free loopback port. It keeps the mails that it receives. */
exports.startMailServer = async () => {
  const mails = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    onData(stream, _session, done) {
      simpleParser(stream).then((mail) => {
        mails.push(mail);
        done();
      }, done);
    },
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { mails, port: server.server.address().port, close: () => server.close() };
};
