package dev.hunch.bench.stamp.intruder;

/** A flow that has been put back together. */
record Message(int flow, String text) {}
