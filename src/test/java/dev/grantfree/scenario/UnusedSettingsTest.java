package dev.grantfree.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.io.config.Assignments;
import java.io.File;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnusedSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "traffic.trace.file=a.csv | traffic.model=trace | traffic.trace.file has no effect unless traffic.model = trace",
        "cell.channel=path-loss;cell.path-loss.target-snr-db=3 | cell.path-loss.power-control=on | target-snr-db has no effect unless cell.path-loss.power-control = on",
        "cell.path-loss.shadowing-db=3 | cell.channel=path-loss | shadowing-db has no effect with cell.channel = gaussian",
        "cell.channel=path-loss;cell.noise-variance=3 | cell.channel=rayleigh | noise-variance has no effect with cell.channel = path-loss",
        "cell.snr-db=3;cell.noise-variance=3 | cell.snr-db=null | noise-variance has no effect with cell.snr-db",
        "cell.channel=path-loss;cell.snr-db=3 | cell.channel=rayleigh | snr-db has no effect with cell.channel = path-loss",
        "traffic.senders=3;traffic.activity=0.1 | traffic.senders=null | activity has no effect with traffic.senders",
        "traffic.senders=3;traffic.model=markov | traffic.model=bernoulli | senders has no effect unless traffic.model = bernoulli",
        "receiver.algorithm=amp;receiver.period=3 | receiver.algorithm=psista | receiver.period has no effect with receiver.algorithm = amp",
        "receiver.algorithm=amp;receiver.model=m.json | receiver.algorithm=ista | receiver.model has no effect with receiver.algorithm = amp",
        "receiver.model=m.json;receiver.layers=3 | receiver.model=null | receiver.layers has no effect with receiver.model, which decides it",
        "receiver.period=1;receiver.sketch-size=3 | receiver.period=2 | sketch-size has no effect with receiver.period = 1",
        "slots=10;traffic.changes=[{at-slot=9,activity=0},{at-slot=10,activity=1}] | slots=11 | traffic.changes has no effect at slot 10, as the run's last slot is 9",
        "cell.channel-options.k=1 | cell.channel=mine.py | channel-options.k has no effect with cell.channel = gaussian",
        "cell.channel=mine.py;cell.doppler-hz=5 | cell.channel=rayleigh | doppler-hz has no effect with cell.channel = mine.py",
        "cell.channel=rayleigh;cell.neighbours=6 | cell.channel=path-loss | neighbours has no effect with cell.channel = rayleigh",
        "cell.channel=rayleigh;cell.subcarriers=4;cell.doppler-hz=5;cell.multipath.delay-spread=1us | cell.multipath.profile=tdl-a | delay-spread has no effect with cell.multipath.profile = none",
        "cell.channel=rayleigh;cell.multipath.profile=tdl-a | cell.multipath.profile=tdl-d | profile has no effect with cell.subcarriers = 1",
        "cell.channel=rayleigh;cell.subcarriers=4 | cell.impairments.frequency-offset=0.01 | subcarriers has no effect without multipath, Doppler or a frequency offset",
        "cell.channel=rayleigh;cell.subcarrier-spacing-khz=30 | cell.doppler-hz=5 | spacing-khz has no effect without Doppler, or multipath over several subcarriers",
        "cell.channel=rayleigh;cell.pilot-length=8;cell.impairments.frequency-offset=0.01;receiver.rank=2 | receiver.assume.channel=known | rank has no effect where the receiver believes that the channel does not vary over the pilot",
        "cell.channel=rayleigh;cell.pilot-length=8;cell.doppler-hz=500;receiver.algorithm=omp;receiver.rank=2 | receiver.algorithm=amp | rank has no effect with receiver.algorithm = omp",
        "receiver.assume.channel=known | cell.impairments.adc-bits=2 | assume.channel has no effect with flat Gaussian fading, no impairments and no neighbours",
        "data.spreading=4 | data.symbols=50 | spreading has no effect with data.symbols = 0",
        "access.scheme=two-step;data.symbols=9 | access.scheme=grant-free | symbols has no effect with access.scheme = two-step",
        "access.preambles=10 | access.scheme=two-step | preambles has no effect with access.scheme = grant-free",
        "access.scheme=four-step;receiver.budget=1ms | access.scheme=grant-free | budget has no effect with access.scheme = four-step",
        "access.scheme=two-step;traffic.retries=1 | access.scheme=grant-free | retries has no effect with access.scheme = two-step",
        "receiver.cost.workers=2 | clock=virtual | workers has no effect unless clock = virtual"
      })
  void aChangedSettingIsNamedUntilItCanHaveAnEffect(
      String settings, String remedy, String warning) {
    Scenario scenario = Scenario.of(settings.split(";"));

    assertThat(UnusedSettings.of(scenario).warnings()).singleElement().asString().endsWith(warning);
    assertThat(UnusedSettings.of(scenario.with(Assignments.parse(List.of(remedy)))).warnings())
        .isEmpty();
  }

  @Test
  void aStoredScenarioWhichSpellsOutEveryDefaultGetsNoWarning() {
    Scenario stored =
        Scenario.parse(Scenario.of("receiver.algorithm=omp", "trainer.enabled=off").render());

    assertThat(UnusedSettings.of(stored).warnings()).isEmpty();
  }

  @Test
  void noShippedScenarioGetsAWarning() {
    assertThat(new File("simulation").listFiles((folder, name) -> name.endsWith(".conf")))
        .isNotEmpty()
        .allSatisfy(
            file ->
                assertThat(
                        UnusedSettings.of(Scenario.load(Optional.of(file.toPath()), List.of()))
                            .warnings())
                    .isEmpty());
  }

  @Test
  void whereTheSchemeIsNotReadItSwitchesNoReceiverSettingOff() {
    Scenario scenario = Scenario.of("access.scheme=four-step", "receiver.layers=3");
    assertThat(
            UnusedSettings.of(scenario)
                .first("on training", UnusedSettings.OF_RUNS_ONLY)
                .warnings())
        .singleElement()
        .asString()
        .endsWith("access.scheme has no effect on training");
  }
}
