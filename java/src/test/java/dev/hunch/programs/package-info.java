/**
 * Random programs, run by Hunch under random settings and compared with plain Java.
 *
 * <p>The {@code Generator} draws a {@code Program}. The {@code Oracle} runs it on byte buffers and
 * the {@code Interpreter} runs it as a loop body; they share only the arithmetic that picks indices
 * and operands. Each iteration hashes all that it reads into a <i>state</i>, which steers its later
 * steps and is added to a trace, so one wrong read shows in the {@code Outcome}.
 */
package dev.hunch.programs;
