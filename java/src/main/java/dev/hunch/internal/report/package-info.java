/**
 * What Hunch tells people about a loop: in its report, in the log, and to the Flight Recorder.
 *
 * <p>A run only counts, into a {@code RunStats} that the public {@code Report} wraps. The words are
 * put together when someone asks for them.
 *
 * <pre>
 * RunStats      the counts and times of one call; RunDetails and ArrayNote hold the rarer ones
 * Limits        what can limit a loop, in words, and what to try about each limit
 * Verdict       whether a call was faster than the plain loop
 * Explanation   the text of a report
 * LoopTotals    the sums over all calls of a loop, behind LoopStats
 * Events        the log, and LoopEvent, SquashEvent and FallbackEvent
 * Recording     whether the Flight Recorder may be on
 * </pre>
 */
package dev.hunch.internal.report;
