/**
 * The files of {@code bench/run report}: a page, its chart, CSV and JSON, all made from one {@link
 * dev.hunch.bench.report.Findings}. {@link dev.hunch.bench.report.InfoCommand} describes the
 * machine.
 */
@NullMarked
package dev.hunch.bench.report;

import org.jspecify.annotations.NullMarked;
