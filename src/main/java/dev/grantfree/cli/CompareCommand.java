package dev.grantfree.cli;

import dev.grantfree.compare.Comparison;
import dev.grantfree.core.BadInputException;
import dev.grantfree.io.OutputFiles;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code grantfree compare}. */
@Command(
    name = "compare",
    description = "Set runs side by side: the settings that differ, their figures, and charts.",
    footerHeading = "%nExamples:%n",
    footer = {"  grantfree compare runs/*", "  grantfree compare ours amp --out ours-and-amp.html"})
final class CompareCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "RUN_FOLDER",
      description = "A folder that 'grantfree run' wrote, finished or not.")
  private List<Path> folders;

  @Option(
      names = "--out",
      paramLabel = "FILE.html",
      description = "Also write a page, with overlaid charts.")
  private @Nullable Path out;

  @Mixin private ResultFiles resultFiles;

  @Override
  public Integer call() {
    if (out != null) {
      if (!FilenameUtils.isExtension(out.toString().toLowerCase(Locale.ROOT), "html", "htm")) {
        throw new BadInputException("--out " + out + ": the page's name must end in .html.");
      }
      resultFiles.check(out);
    }
    Comparison comparison = Comparison.of(folders);
    PrintWriter results = spec.commandLine().getOut();
    results.println(comparison.text());
    results.println();
    if (out == null) {
      results.println("For charts, add --out FILE.html.");
    } else {
      OutputFiles.write(out, comparison.page());
      results.println("Charts: " + out);
    }
    return ExitStatus.DONE;
  }
}
