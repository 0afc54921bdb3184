package dev.hunch;

/** Placeholder. */
public interface Tx {}
