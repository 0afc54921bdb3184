/**
 * {@code bench/run report}, which writes the measurements of one run as an HTML page, an SVG chart,
 * CSV and JSON.
 */
@NullMarked
package dev.hunch.bench.report;

import org.jspecify.annotations.NullMarked;
