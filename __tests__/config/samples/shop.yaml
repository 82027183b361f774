# The same configuration as shop.json and shop.ini.
version: 1
formatters:
  plain:
    format: '%(levelname)s %(name)s: %(message)s'
handlers:
  console:
    class: logging.StreamHandler
    level: INFO
    formatter: plain
    stream: ext://sys.stdout
  file:
    class: logging.handlers.RotatingFileHandler
    formatter: plain
    filename: café.log
    maxBytes: 1048576
    backupCount: 3
loggers:
  shop.db:
    level: DEBUG
    handlers: [file]
    propagate: false
root:
  level: WARNING
  handlers: [console]
