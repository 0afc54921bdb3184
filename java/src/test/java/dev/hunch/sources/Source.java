package dev.hunch.sources;

/**
 * A generated class. It is a {@code Function} from a {@link World} to a loop body.
 *
 * @param sound whether it was drawn without a flaw, and so should run ahead
 * @param sharing how its iterations are meant to share memory; null if they are not
 * @param shortcut the one that it is meant to take; null for most programs
 */
record Source(
    long seed,
    String name,
    Form form,
    boolean sound,
    Sharing sharing,
    Shortcut shortcut,
    String text) {}
