/**
 * Ordered loops under {@code hunch.htm=body}. Each chunk runs the body with no instrumentation in a
 * hardware transaction, and commits only in its turn. {@code native/model/ordered.pml} models that.
 */
package dev.hunch.internal.run.hardware;
