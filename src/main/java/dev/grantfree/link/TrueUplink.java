package dev.grantfree.link;

import dev.grantfree.core.Dictionary;
import dev.grantfree.radio.ChannelModel;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Impairments;
import dev.grantfree.radio.LargeScaleGains;
import dev.grantfree.radio.Uplink;

/**
 * The radio link as it really is. It is declared above the {@code receiver} package, so that no
 * detector can refer to it.
 */
public record TrueUplink(
    Dictionary pilots,
    Dimensions dimensions,
    LargeScaleGains gains,
    ChannelModel channel,
    Impairments impairments)
    implements Uplink {}
