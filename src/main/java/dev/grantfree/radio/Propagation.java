package dev.grantfree.radio;

/** All that happens to a slot between its senders and Y, apart from their gains and the noise. */
public record Propagation(
    ChannelModel fading, ResourceGrid grid, Impairments impairments, Interference interference) {
  /** Flat fading and nothing else. */
  public static Propagation of(ChannelModel fading, int rows) {
    return new Propagation(fading, ResourceGrid.plain(rows), Impairments.NONE, Interference.NONE);
  }

  public Propagation with(ChannelModel other) {
    return new Propagation(other, grid, impairments, interference);
  }

  public Propagation with(Impairments others) {
    return new Propagation(fading, grid, others, interference);
  }

  /** Whether a sender's channel differs between the positions of a slot. */
  public boolean varies() {
    return fading.variesOverPilot()
        || (impairments.frequencyOffset() > 0 && grid.symbol(grid.positions() - 1) > 0);
  }

  /** Whether Y = A X + W holds as it stands, with white noise of the stated variance. */
  public boolean isIdeal() {
    return !varies() && impairments.adc().isEmpty() && !interference.exists();
  }
}
