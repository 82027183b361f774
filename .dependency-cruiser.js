/** @type {import('dependency-cruiser').IConfiguration} */
module.exports = {
  forbidden: [
    {
      name: 'no-circle',
      comment: 'No module may lead back to itself, by an import, a type or a late require.',
      severity: 'error',
      from: { path: '^src/(.+)' },
      // An entry point requires itself, to be its own default export.
      to: { circular: true, pathNot: '^src/$1$' },
    },
  ],
  options: { includeOnly: '^src/', tsPreCompilationDeps: true },
};
