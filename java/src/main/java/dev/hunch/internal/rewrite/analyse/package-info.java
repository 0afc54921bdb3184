/**
 * The analysis. It runs a body's bytecode on symbols in place of values, and records what that
 * touches as a {@link dev.hunch.internal.rewrite.footprint.Footprint}.
 *
 * <p><b>Code is safe to run ahead only if the analysis has followed it, or knows it.</b> Anything
 * else is a barrier. {@code Analysis} starts an {@code Interpreter} for each method and list of
 * arguments. Loads and stores go to the {@code Heap}, and calls to {@code Calls}, which follows the
 * user's code and looks up the rest in {@code JdkCalls}, {@code SegmentCalls} and {@code
 * HunchCalls}. The list of known JDK methods is {@code KnownMethods}.
 */
package dev.hunch.internal.rewrite.analyse;
