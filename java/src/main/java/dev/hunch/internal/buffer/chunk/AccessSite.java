package dev.hunch.internal.buffer.chunk;

import java.lang.classfile.TypeKind;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Describes an instruction of a copy whose accesses are buffered.
 *
 * @param group equal for sites that may reach one cell
 * @param fixed the number of the one object that the whole group reaches; or {@link #VARIES}
 * @param width the width in bytes of a segment's cell, which is logged by address; otherwise zero
 * @param kind the type of the cell; {@code VOID} for a bulk access or an append
 * @param field the field that it accesses, or null
 * @param description the variable, the file and the line
 */
public record AccessSite(
    Storage storage,
    int group,
    int fixed,
    int width,
    TypeKind kind,
    boolean reduces,
    @Nullable Field field,
    String description) {
  public static final int VARIES = -1;

  /** Used in place of a site number for an access that is not buffered. */
  public static final int NONE = -1;
}
