package dev.hunch.sources;

/**
 * A generated class. It is a {@code Function} from a {@link World} to a loop body.
 *
 * @param independent whether it was drawn without a flaw
 */
record Source(long seed, String name, Form form, boolean independent, String text) {}
