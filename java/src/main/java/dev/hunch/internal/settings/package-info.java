/**
 * The {@code hunch.*} properties. They are read once for each instance, into immutable records. An
 * unknown key or a bad value is refused, with a message that says what to write.
 *
 * <pre>
 * Settings           all settings, with their defaults; Choice and ProtocolName are values
 * AtomicSettings     those of atomic blocks
 * HardwareSettings   those of hardware transactions
 * SettingsParser     turns text into values; Suggestions guesses what a typo meant
 * IgnoredSettings    finds the settings that have no effect, for reports
 * </pre>
 */
package dev.hunch.internal.settings;
