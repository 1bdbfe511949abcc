package dev.grantfree.cli;

import dev.grantfree.core.BadInputException;
import dev.grantfree.io.config.Spelling;
import dev.grantfree.io.table.Cells;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code grantfree settings}. */
@Command(
    name = "settings",
    description = "List a scenario's settings, with their defaults and meanings.",
    footerHeading = "%nExamples:%n",
    footer = {"  grantfree settings", "  grantfree settings noise"})
final class SettingsCommand implements Callable<Integer> {
  private static final int COLUMN = 44;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "WORD",
      description = "Only those with this in their key or meaning.")
  private String word = "";

  @Override
  public Integer call() {
    List<Setting> all = Setting.all();
    List<Setting> found = all.stream().filter(setting -> setting.mentions(word)).toList();
    if (found.isEmpty()) {
      throw new BadInputException(
          "no setting mentions "
              + Cells.quote(word)
              + "; the nearest is "
              + Spelling.nearest(word, all.stream().map(Setting::key).toList())
              + ". For a study's own keys, 'grantfree study --help' leads to the manual.");
    }
    PythonCaller.tell(spec.commandLine().getErr(), new Event.Result(found));
    PrintWriter out = spec.commandLine().getOut();
    Setting previous = null;
    for (Setting setting : found) {
      if (previous == null || !block(setting).equals(block(previous))) {
        if (previous != null) {
          out.println();
        }
        if (!setting.blockNote().isEmpty()) {
          Listing.print(out, "", 2, setting.blockNote());
        }
      }
      Listing.print(out, setting.key() + " = " + setting.defaultValue(), COLUMN, setting.meaning());
      previous = setting;
    }
    return ExitStatus.DONE;
  }

  private static String block(Setting setting) {
    return setting.key().substring(0, setting.key().lastIndexOf('.') + 1);
  }
}
