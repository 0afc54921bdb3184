/**
 * Runs a body's bytecode on symbols in place of values, and records what it may touch as a {@link
 * dev.hunch.internal.rewrite.footprint.Footprint}.
 *
 * <p><b>Code is safe to run ahead only if the analysis has followed it, or knows it.</b> Anything
 * else is a barrier. A shared object becomes a <i>path</i> from the body, such as {@code
 * this.rows[i]}. An index becomes a <i>term</i>, such as {@code i * n + j}, where {@code j} is the
 * counter of an inner loop. An object that the iteration has made is called its <i>own</i>.
 *
 * <pre>
 * Analysis         one analysis, whose result is its Findings
 * Interpreter      runs one method with one list of arguments
 * Trace, Step      what that run does, and what each of its instructions does
 * Value, State     a symbolic value, and the locals and stack that hold them
 * Source           where a reference may come from
 * Site             the current instruction, through which effects are recorded
 * ControlFlow      a method's loops; an InnerLoop tracks the locals of one
 * Arithmetic       operators and comparisons
 * Heap             loads and stores, each of a CellRange
 *
 * Calls            resolves an Invocation, and follows the user's code
 * FieldAccessors   getters and setters, which count as the access itself
 * JdkCalls         the JDK's methods, as listed in KnownMethods
 * CollectionCalls  those of its collections and builders
 * SegmentCalls     segments and layouts; a LayoutHandle describes a VarHandle
 * HunchCalls       Hunch's API
 * ViewCalls        Hunch's API, in a body that runs through views
 * </pre>
 *
 * <p>A loop with a {@code Tx} is analysed and copied like a plain one. For that, a call of Hunch's
 * API is replaced by a {@code Model}: a few instructions of plain code with the same effect, which
 * the rewriter copies as it does any helper.
 *
 * <ul>
 *   <li>An accessor becomes the same access of the array's segment ({@code AccessorModel}), so
 *       {@code a.add(tx, i, v)} is an ordered reduction.
 *   <li>{@code inOrder} becomes plain calls of its blocks, and an inner ordered loop becomes a
 *       {@code for} loop ({@code NestingModel}).
 *   <li>{@code stopAfterThis} stays a call. Partitions must then save what they write.
 *   <li>{@code onCommit}, {@code malloc} and {@code free} stay calls, which the chunk's {@code Tx}
 *       keeps for the commit. The zeros of a new allocation become stores ({@code MallocModel}).
 *   <li>{@code Scratch.get} counts as making a new object.
 *   <li>{@code irrevocable}, {@code wrap} and an atomic block are barriers.
 * </ul>
 */
package dev.hunch.internal.rewrite.analyse;
