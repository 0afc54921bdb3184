/**
 * The {@code version-copy} protocol: a load takes the latest version, and a store squashes readers.
 */
package dev.hunch.internal.protocol.versions;
