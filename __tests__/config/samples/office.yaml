version: 1
x-shared: &shared { level: INFO, formatter: color }
redact: [password, card.number]
formatters:
  color:
    (): colorlog.ColoredFormatter
    format: '{log_color}{levelname:<8} {message}'
    style: '{'
    log_colors: { INFO: green, ERROR: bold_red }
  lines: { type: ndjson, keys: { level: severity } }
filters:
  db: { name: office.db }
handlers:
  screen: { <<: *shared, type: console, stderr_levels: [error], filters: [db] }
  daily: { type: file, filename: office.log, when: daily, at_time: '03:30', formatter: lines }
  held: { class: logging.handlers.MemoryHandler, capacity: 10, target: cfg://handlers.daily }
loggers:
  office.db: { level: '${env:OFFICE_LEVEL:-debug}', qualname: office.db, handlers: [held] }
root: { handlers: [screen] }
