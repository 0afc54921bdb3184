/**
 * The course of a plain loop, and of a loop with a {@code Tx} that is analysed as one.
 *
 * <p>The caller runs the unchanged body in slices. It does so through a small driver class that is
 * defined again for each body, so that the JIT inlines the body as it would into a {@code for}
 * loop. Before each parallel round the caller checks the body's footprint against the objects of
 * the call:
 *
 * <pre>
 * Does a virtual call reach an object of a new class?      The body is analysed again.
 * May one iteration write a cell that another touches?     The round runs as a copy.
 * May an iteration throw, or end the loop?                 Partitions first save what they write.
 * </pre>
 *
 * <p>A body is not copied if its iterations are too light to pay for buffers, nor before {@code
 * CopyThrottle} permits it. The check that a copy fits the call's objects covers several rounds,
 * and is repeated after a barrier. What chunks are seen to do can call for a <i>variant</i> of the
 * copy: one that owns ranges, or one that takes rarely written memory to be read-only. The variant
 * and the planned copy are both timed now and then, and the faster runs. Under a forced {@code
 * hunch.protocol} no round runs in partitions.
 *
 * <pre>
 * PlainRun     decides which kind of round comes next, and advances the loop
 * CopyRunner   runs a round of copies: chooses the variant, times it, and cross-checks
 * </pre>
 */
package dev.hunch.internal.run.plain;
