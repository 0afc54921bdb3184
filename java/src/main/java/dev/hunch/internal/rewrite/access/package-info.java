/** Where each call of an accessor in a body gets its array and its index, for the copies. */
package dev.hunch.internal.rewrite.access;
