package dev.hunch.internal.rewrite.read;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.ZipException;

/** Checks that a path still leads to the bytes that a class loader found there. */
final class FileChanges {
  /** Where Linux lists the files that this process has open. */
  private static final Path HANDLES = Path.of("/proc/self/fd");

  /**
   * Matches the name of an archive of classes, also with a suffix such as ".old", but not ".lock".
   */
  private static final Pattern ARCHIVE = Pattern.compile("\\.(jar|war|zip)\\b(?!.*lo?ck)[^/]*$");

  /** Stands for a missing entry. A checksum is never negative. */
  private static final long ABSENT = -1;

  private FileChanges() {}

  /**
   * Whether the class file {@code entry} is still the one that {@code loader} read.
   *
   * @param container a directory or a jar
   */
  static boolean isUnchanged(Path container, String entry, ClassLoader loader) throws IOException {
    if (Files.isDirectory(container)) {
      return predatesJvm(container.resolve(entry));
    }
    // A loader keeps its jar open, so a jar that has been replaced is still among the open files.
    int own = 0;
    List<Path> handles = handlesNamedLike(container);
    for (Path handle : handles) {
      if (Files.isSameFile(handle, container)) {
        own++;
      } else if (checksumIn(handle, entry) != ABSENT) {
        return false;
      }
    }
    return predatesJvm(container)
        || (own == 1
            && sharesHandle(container, handles.size())
            && !mayBeRedeployed(container, entry, loader));
  }

  /**
   * Whether the open jar may belong to the loader of a later deployment. In that case {@code
   * loader} is closed, or another version of the class is open under another file name.
   */
  private static boolean mayBeRedeployed(Path jar, String entry, ClassLoader loader)
      throws IOException {
    long checksum = checksumIn(jar, entry);
    // Only archives are opened, because closing a file releases the process's locks on it.
    for (Path handle : handles(ARCHIVE.asPredicate())) {
      try {
        long other = checksumIn(handle, entry);
        if (other != ABSENT && other != checksum) {
          return true;
        }
      } catch (ZipException | NoSuchFileException | FileNotFoundException noOpenJar) {
        // The file is not a jar, or has been closed, so no loader is using it.
      }
    }
    return loader instanceof URLClassLoader urls && urls.findResource(entry) == null;
  }

  private static long checksumIn(Path jar, String entry) throws IOException {
    try (JarFile file = CodeSources.open(jar)) {
      JarEntry found = file.getJarEntry(entry);
      return found == null ? ABSENT : found.getCrc();
    }
  }

  /**
   * Whether opening a jar again reuses the open handle. The JDK does so only if the file has not
   * been written since it was opened. This serves jars that arrive after the JVM has started, as a
   * Spark executor's do.
   */
  private static boolean sharesHandle(Path jar, int handles) throws IOException {
    try (var _ = CodeSources.open(jar)) {
      return handlesNamedLike(jar).size() == handles;
    }
  }

  private static List<Path> handlesNamedLike(Path jar) throws IOException {
    String name = "/" + jar.toRealPath().getFileName();
    return handles(target -> target.endsWith(name) || target.endsWith(name + " (deleted)"));
  }

  private static List<Path> handles(Predicate<String> isWanted) throws IOException {
    List<Path> found = new ArrayList<>();
    if (Files.isDirectory(HANDLES)) {
      try (DirectoryStream<Path> handles = Files.newDirectoryStream(HANDLES)) {
        for (Path handle : handles) {
          if (isWanted.test(targetOf(handle)) && Files.isRegularFile(handle)) {
            found.add(handle);
          }
        }
      }
    }
    return found;
  }

  private static String targetOf(Path handle) throws IOException {
    try {
      return Files.readSymbolicLink(handle).toString();
    } catch (NoSuchFileException closedMeanwhile) {
      return "";
    }
  }

  private static boolean predatesJvm(Path file) throws IOException {
    if (!file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
      return !isAfterLaunch(timeOf(file, "lastModifiedTime"))
          && !isAfterLaunch(timeOf(file, "creationTime"));
    }
    return !hasChangedSinceLaunch(file.toAbsolutePath())
        && !hasChangedSinceLaunch(file.toRealPath());
  }

  /**
   * Whether a file has been changed, or a directory above it renamed, since the JVM started. This
   * uses the time of the last status change, which a build cannot backdate. A directory has been
   * renamed if that time is later than its last write.
   */
  private static boolean hasChangedSinceLaunch(Path file) throws IOException {
    boolean any = false;
    for (Path part = file; part != null; part = part.getParent()) {
      FileTime changed = timeOf(part, "unix:ctime");
      any |=
          isAfterLaunch(changed)
              && !(Files.isDirectory(part, NOFOLLOW_LINKS)
                  && changed.compareTo(timeOf(part, "lastModifiedTime")) <= 0);
    }
    return any;
  }

  private static FileTime timeOf(Path path, String attribute) throws IOException {
    return (FileTime) Files.getAttribute(path, attribute, NOFOLLOW_LINKS);
  }

  private static boolean isAfterLaunch(FileTime time) {
    return time.toMillis() > Launch.OF_JVM.millis();
  }
}
