'use strict';
// The build copies this to dist/. Each file that is no entry point exports `{ name, run }`, and is
// run here, once. Node's cache of modules cannot see to that: a test runner may clear it between an
// import and a late load, and the late module would then get a second core, with a state of its own.

const linked = new Map();

module.exports = function link({ name, run }) {
  if (linked.has(name)) return linked.get(name);
  const exported = {};
  linked.set(name, exported);
  try {
    run(exported, link);
  } catch (error) {
    linked.delete(name);
    throw error;
  }
  return exported;
};
