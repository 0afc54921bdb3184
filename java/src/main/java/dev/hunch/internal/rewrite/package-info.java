/**
 * Reads the bytecode of a body, finds out what it may touch, and generates the copies that run it
 * ahead.
 *
 * <p>A body whose iterations are shown to be independent needs no copy, and runs unchanged on every
 * thread. Any other is rewritten into a <i>copy</i> that keeps its accesses in a chunk's buffers. A
 * body with a {@code Tx} is also <i>specialised</i>: copied with its accessors expanded inline. All
 * results are kept with the body's class. The rest of the engine starts from these classes:
 *
 * <pre>
 * Footprints    what one class of body may touch, and the check of each round
 * Rewrites      its copies, and which of them fits a round
 * Variants      the read-only, write-only and owned variants of one copy
 * OwnedCopies   the two copies that write owned ranges in place
 * BlockCopies   the copy of an atomic block, for each of its footprints
 * Specialiser   the copies of a body with a Tx; the result is a Preparation
 * </pre>
 *
 * <p>The subpackages are the stages:
 *
 * <pre>
 * read        finds the bytecode, and checks that it is that of the running class
 * flow        simple readings of bytecode that need no analysis
 * analyse     runs the bytecode on symbols
 * footprint   the result of the analysis, and its check against real objects
 * plan        chooses what to buffer, how, and which methods to copy
 * emit        generates the copies that write to a chunk's or a block's buffers
 * emit.view   generates the specialised copies
 * </pre>
 *
 * <p>A program waits for its first analysis in a JVM that is still cold, where each lambda, stream
 * or generated method of a record takes milliseconds to link. So the code that every analysis runs
 * uses plain loops, and its records declare their own {@code equals} and {@code hashCode}.
 */
package dev.hunch.internal.rewrite;
