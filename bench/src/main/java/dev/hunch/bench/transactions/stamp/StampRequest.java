package dev.hunch.bench.transactions.stamp;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/**
 * The parsed arguments of {@code bench/run stamp}.
 *
 * @param usage describes the flags that the name allows
 * @param choices the applications to run, with their flags set
 */
record StampRequest(CommandSpec usage, StampOptions options, List<Choice> choices) {
  record Choice(String name, Application application) {}

  /** The first word is the name. A refusal is a {@link ParameterException} of {@code command}. */
  static StampRequest parse(List<Suite.Entry> suite, List<String> words, CommandLine command) {
    String name = words.getFirst();
    List<String> flags = words.subList(1, words.size());
    try {
      if (name.equals("all")) {
        return ofAll(suite, flags);
      }
      for (Suite.Entry entry : suite) {
        if (entry.name().equals(name) || entry.configurations().contains(name)) {
          return ofOne(entry, name, flags);
        }
      }
    } catch (ParameterException e) {
      throw new ParameterException(command, e.getMessage(), e);
    }
    throw new ParameterException(
        command,
        "'%s' is no application or configuration; begin with one of all, %s"
            .formatted(
                name, String.join(", ", suite.stream().flatMap(StampRequest::names).toList())));
  }

  static Stream<String> names(Suite.Entry entry) {
    return Stream.concat(Stream.of(entry.name()), entry.configurations().stream()).distinct();
  }

  private static StampRequest ofAll(List<Suite.Entry> suite, List<String> flags) {
    var options = new StampOptions();
    CommandSpec usage = CommandSpec.create().name("bench/run stamp all");
    options.parse(usage, "-t", flags);
    List<Choice> choices = new ArrayList<>();
    for (Suite.Entry entry : suite) {
      List<String> words = split(entry.midSized());
      choices.addAll(ofOne(entry, words.getFirst(), words.subList(1, words.size())).choices());
    }
    return new StampRequest(usage, options, choices);
  }

  private static StampRequest ofOne(Suite.Entry entry, String name, List<String> flags) {
    Application application = entry.factory().get();
    List<String> words = split(application.configurations().getOrDefault(name, ""));
    words.addAll(flags);
    var options = new StampOptions();
    CommandSpec usage = CommandSpec.forAnnotatedObject(application).name("bench/run stamp " + name);
    options.parse(usage, entry.threadsFlag(), words);
    return new StampRequest(usage, options, List.of(new Choice(name, application)));
  }

  private static List<String> split(String words) {
    return new ArrayList<>(Stream.of(words.split(" ")).filter(word -> !word.isEmpty()).toList());
  }
}
