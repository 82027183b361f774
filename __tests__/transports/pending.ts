/** How many records a logger's one transport holds now. */
export async function pendingIn(log) {
  const { unfinished } = await log.flush({ timeout: 0 });
  return unfinished[0]?.pending ?? 0;
}
