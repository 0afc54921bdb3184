/**
 * Loops with a {@code Tx} in which only Hunch arrays are tracked. Each accessor asks the running
 * attempt for its <i>view</i> of the array.
 *
 * <p>A loop runs here under {@code hunch.side-effects=trust} or {@code hunch.specialize=off}, or if
 * its package is not open to Hunch.
 *
 * <p>An episode is cut into chunks. The oldest, the <i>head</i>, runs in place and cannot fail.
 * Later ones run ahead into journals. When one becomes the head it is validated, committed, and
 * finished in place; if it is invalid it runs again in place. There are twice as many slots as
 * threads, so a thread that finishes early leaves its chunk and takes the next. {@code SlotWindow}
 * draws a slot's states.
 *
 * <p>Any thread can hold the head. But if the body recurses or calls {@code irrevocable()}, only
 * the caller runs it in place, since a worker has another stack and other thread-locals.
 *
 * <pre>
 * ViewRun       one call: checks the body, and plans each episode
 * SlotWindow    one episode: hands out the chunks, and passes the role of head along
 * Slot          runs one chunk ahead, and then validates, commits and finishes it
 * Slots         the slots of a call, and their counts
 * SharedTasks   lets idle threads take parts of the head's validation and commit
 * </pre>
 */
package dev.hunch.internal.run.views;
