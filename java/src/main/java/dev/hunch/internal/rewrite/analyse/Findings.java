package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.footprint.Footprint;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an analysis.
 *
 * @param call the call of the body, from which all its code is reached
 * @param obstacle why no iteration can run ahead, even in a copy; null if some may
 */
public record Findings(Footprint footprint, Step call, @Nullable String obstacle) {}
