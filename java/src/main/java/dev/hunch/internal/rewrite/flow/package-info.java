/**
 * Simple readings of bytecode, which need neither the analysis nor the objects of a call.
 *
 * <p>The planner and the emitters use them to recognise patterns within one method. The specialiser
 * uses them in place of the analysis, which is why it can copy a body that has a barrier.
 *
 * <pre>
 * Producers      which instruction pushed each operand; Flow computes that as Frames
 * StackShuffle   the effect of pop, dup and swap
 * CountedLoop    an inner loop whose number of trips is known on entry
 * CallGraph      the user's methods that a body calls; a Call is one edge
 * Roots          the arrays that a body is likely to use
 * ArrayPlaces    the source lines that read and write each Hunch array
 * </pre>
 */
package dev.hunch.internal.rewrite.flow;
