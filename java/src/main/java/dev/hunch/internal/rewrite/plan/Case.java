package dev.hunch.internal.rewrite.plan;

import dev.hunch.internal.rewrite.analyse.Trace;
import org.jspecify.annotations.Nullable;

/**
 * What a call in a copy does on one class of receiver. With neither a copy nor a barrier, it is
 * made as it was written.
 *
 * @param receiver null for any
 * @param copy the trace whose copy is called
 */
public record Case(@Nullable Class<?> receiver, @Nullable Trace copy, @Nullable String barrier) {}
