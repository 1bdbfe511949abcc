package dev.grantfree.receiver.unfolded.model;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.grantfree.core.BadInputException;
import dev.grantfree.core.Names;
import dev.grantfree.io.JsonFields;
import dev.grantfree.io.OutputFiles;
import dev.grantfree.io.TextFiles;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.kernel.SketchKind;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A model as JSON. Numbers are written in full, so a model reads back exactly.
 *
 * @param name what messages call it
 * @param trainedFor empty for parameters that come from elsewhere, which are run as they are
 */
public record ModelFile(String name, Model model, Optional<TrainedFor> trainedFor) {
  // Format 2 adds shortlists and posterior layers. A model with neither stays in format 1.
  private static final int FORMAT = 2;

  private static final List<String> KEYS =
      List.of(
          "format",
          "period",
          "sketch",
          "sketch_size",
          "threshold",
          "refit",
          "refit_rounds",
          "eta",
          "lambda",
          "whitened",
          "weight",
          "offset",
          "stop_early",
          "trained_for");

  /** A model that was trained under this belief. */
  public static ModelFile of(Model model, ReceiverBelief belief) {
    return new ModelFile("the model", model, Optional.of(TrainedFor.of(belief)));
  }

  public static ModelFile read(Path file) {
    return parse(TextFiles.read(file), file.toString());
  }

  public static ModelFile parse(String json, String name) {
    JsonFields fields = JsonFields.parse(json, name);
    int format = fields.has("format") ? fields.integer("format", 1, Integer.MAX_VALUE) : FORMAT;
    if (format > FORMAT) {
      throw fields.problem("format", "is " + format + ", which needs a later grantfree");
    }
    fields.refuseMisspelt(KEYS);
    double[] eta = fields.numbers("eta", DetectorFactory.MOST_LAYERS);
    double[] lambda = oneALayer(fields, "lambda", eta.length);
    ThresholdRule threshold = fields.choice("threshold", ThresholdRule.class);
    Schedule schedule = schedule(fields, eta.length);
    PosteriorConstants posterior =
        threshold == ThresholdRule.POSTERIOR ? posterior(fields, schedule, eta, lambda) : null;
    Model model =
        new Model(
            schedule,
            threshold,
            refitRounds(fields),
            eta,
            lambda,
            posterior,
            posterior != null && fields.has("stop_early") && fields.flag("stop_early"));
    return new ModelFile(name, model, fields.object("trained_for").map(TrainedFor::read));
  }

  /** The model, which is refused unless it fits the believed pilots. */
  public Model modelFor(ReceiverBelief belief) {
    Optional<String> misfit = trainedFor.flatMap(trained -> trained.misfit(belief));
    if (misfit.isPresent()) {
      throw new BadInputException(name + ": " + misfit.get() + "; train a model for this one");
    }
    int pilotLength = belief.dimensions().pilotLength();
    if (model.schedule().sketchSize() > pilotLength && !model.schedule().shortlisted()) {
      throw BadInputException.formatted(
          "%s: \"sketch_size\" is %s, but the matrix has only %s rows",
          name, model.schedule().sketchSize(), pilotLength);
    }
    return model;
  }

  /** Writes the whole file or nothing, and replaces one that exists. */
  public void write(Path file) {
    OutputFiles.write(file, toJson());
  }

  public String toJson() {
    ObjectNode root = JsonNodeFactory.instance.objectNode();
    PosteriorConstants posterior = model.posterior();
    root.put("format", posterior != null || model.schedule().shortlisted() ? FORMAT : 1)
        .put("period", model.schedule().period())
        .put("sketch", Names.of(model.schedule().sketch()))
        .put("sketch_size", model.schedule().sketchSize())
        .put("threshold", Names.of(model.threshold()))
        .put("refit", model.refitRounds() > 0);
    if (model.refitRounds() > 0) {
      root.put("refit_rounds", model.refitRounds());
    }
    Arrays.stream(model.eta()).forEach(root.putArray("eta")::add);
    Arrays.stream(model.lambda()).forEach(root.putArray("lambda")::add);
    if (posterior != null) {
      root.put("whitened", posterior.whitened());
      Arrays.stream(posterior.weight()).forEach(root.putArray("weight")::add);
      Arrays.stream(posterior.offset()).forEach(root.putArray("offset")::add);
    }
    if (model.stopsEarly()) {
      root.put("stop_early", true);
    }
    trainedFor.ifPresent(trained -> trained.writeTo(root.putObject("trained_for")));
    return root.toPrettyString() + "\n";
  }

  private static Schedule schedule(JsonFields fields, int layers) {
    int period = fields.integer("period", Schedule.NEVER_EXACT, Integer.MAX_VALUE);
    if (period == 1) {
      return Schedule.exact(layers);
    }
    SketchKind sketch = fields.choice("sketch", SketchKind.class);
    if (sketch == SketchKind.SHORTLIST && period == Schedule.NEVER_EXACT) {
      throw fields.problem("period", "is 0, but a shortlist needs some exact layers");
    }
    return new Schedule(
        period, sketch, fields.integer("sketch_size", 1, Integer.MAX_VALUE), layers);
  }

  private static double[] oneALayer(JsonFields fields, String key, int layers) {
    double[] values = fields.numbers(key, DetectorFactory.MOST_LAYERS);
    if (values.length != layers) {
      throw fields.problem(
          key,
          "has " + values.length + " values and \"eta\" " + layers + "; a layer needs one of each");
    }
    return values;
  }

  private static PosteriorConstants posterior(
      JsonFields fields, Schedule schedule, double[] eta, double[] lambda) {
    double[] weight = oneALayer(fields, "weight", eta.length);
    if (schedule.period() != 1 && !schedule.shortlisted()) {
      throw fields.problem("sketch", "must be shortlist with posterior layers");
    }
    if (Stream.of(eta, lambda, weight).flatMapToDouble(Arrays::stream).anyMatch(value -> value <= 0)
        || Arrays.stream(eta).anyMatch(share -> share > 1)) {
      throw fields.problem(
          "threshold",
          "is posterior, so \"lambda\" and \"weight\" must be above 0, and \"eta\" above 0 and at most 1");
    }
    return new PosteriorConstants(
        fields.flag("whitened"), weight, oneALayer(fields, "offset", eta.length));
  }

  private static int refitRounds(JsonFields fields) {
    if (!fields.has("refit") || !fields.flag("refit")) {
      return 0;
    }
    return fields.has("refit_rounds")
        ? fields.integer("refit_rounds", 1, DetectorFactory.MOST_REFIT_ROUNDS)
        : DetectorFactory.DEFAULT_REFIT_ROUNDS;
  }
}
