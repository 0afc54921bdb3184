/** The {@code timestamp} protocol: a chunk checks the times of its reads when it commits. */
package dev.hunch.internal.protocol.timestamp;
