// Runs the program that spawn.js names. Its first answer tells whether it holds its lock.

/**
 * Holds a lock for as long as this worker lives. Plain HTTP and sandboxed frames have no locks.
 * @param {string} name
 * @returns {Promise<boolean>}
 */
function hold(name) {
  const held = new Promise((resolve, reject) => {
    navigator.locks.request(name, () => new Promise(() => resolve(true))).catch(reject);
  });
  return held.catch(() => false);
}

self.onmessage = async ({ data: { program, module, lock } }) => {
  try {
    const { default: start } = await import(`./${program}.js`);
    await start({ module_or_path: module });
    self.postMessage(await hold(lock));
  } catch (error) {
    reportError(error);
  }
};
