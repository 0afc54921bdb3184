/**
 * The ordered protocols: how a chunk that ran ahead is kept apart from memory, and how it is found
 * right or wrong. They share one scheduler, which knows them only as {@link
 * dev.hunch.internal.protocol.Protocol}.
 *
 * <p>"The head" is whichever thread runs or commits the oldest chunk. The role passes through a
 * volatile write, so a field that only the head touches is plain.
 */
package dev.hunch.internal.protocol;
