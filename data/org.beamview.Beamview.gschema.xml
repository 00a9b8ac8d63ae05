<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="beamview">
  <schema id="org.beamview.Beamview" path="/org/beamview/Beamview/">
    <key name="montage" type="s">
      <default>''</default>
      <summary>The montage; empty for the one that suits the recording</summary>
    </key>
    <key name="sensitivity" type="d">
      <range min="0.01" max="100000"/>
      <default>7</default>
      <summary>µV/mm</summary>
    </key>
    <key name="speed" type="d">
      <range min="0" max="2000"/>
      <default>0</default>
      <summary>mm/s; 0 to use page-seconds</summary>
    </key>
    <key name="page-seconds" type="d">
      <range min="0" max="300"/>
      <default>10</default>
      <summary>Seconds a page; 0 while speed is in use</summary>
    </key>
    <key name="page-rows" type="i">
      <range min="-1" max="1000"/>
      <default>0</default>
      <summary>Rows a page; 0 for automatic, and -1 for all</summary>
    </key>
    <key name="clip-rows" type="b">
      <default>false</default>
      <summary>Clip each row short of its neighbours’ baselines</summary>
    </key>
    <key name="kind-settings" type="a{sd}">
      <default>{}</default>
      <summary>Sensitivity and filters of ECG, EOG and EMG rows, such as ecg-sensitivity or emg-highpass</summary>
    </key>
    <key name="positive-up" type="b">
      <default>false</default>
      <summary>Draw positive EEG upwards</summary>
    </key>
    <key name="ruler" type="d">
      <range min="0.5" max="2"/>
      <default>1</default>
      <summary>A true millimetre over the one that the monitor reports</summary>
    </key>
    <key name="clock-time" type="b">
      <default>false</default>
      <summary>Show the time of day, where the file has one</summary>
    </key>
    <key name="play-speed" type="d">
      <range min="0.1" max="100"/>
      <default>1</default>
      <summary>Seconds played in a second</summary>
    </key>
    <key name="highpass" type="d">
      <range min="0" max="50000"/>
      <default>1</default>
      <summary>High-pass filter in Hz; 0 for none</summary>
    </key>
    <key name="filter-style" type="s">
      <choices><choice value="clinical"/><choice value="zero-phase"/></choices>
      <default>'clinical'</default>
      <summary>Style of the high-pass filter</summary>
    </key>
    <key name="place-angles" type="b">
      <default>false</default>
      <summary>Type a place as θ, φ and eccentricity, in place of MNI coordinates</summary>
    </key>
    <key name="lowpass" type="d">
      <range min="0" max="50000"/>
      <default>70</default>
      <summary>Low-pass filter in Hz; 0 for none</summary>
    </key>
    <key name="notch" type="d">
      <range min="0" max="50000"/>
      <default>0</default>
      <summary>Notch filter in Hz; 0 for none</summary>
    </key>
    <key name="beamformer" type="b">
      <default>true</default>
      <summary>Run the beamformer on a click</summary>
    </key>
    <key name="method" type="s">
      <choices>
        <choice value="auto"/>
        <choice value="fixed"/>
        <choice value="lms"/>
        <choice value="nlms"/>
        <choice value="rls"/>
        <choice value="block"/>
      </choices>
      <default>'auto'</default>
      <summary>The beamformer’s method</summary>
    </key>
    <key name="input" type="s">
      <choices>
        <choice value="referential"/>
        <choice value="bipolar"/>
      </choices>
      <default>'referential'</default>
      <summary>The beamformer’s input</summary>
    </key>
    <key name="shown" type="s">
      <choices>
        <choice value="measured"/>
        <choice value="beamformed"/>
        <choice value="both"/>
      </choices>
      <default>'both'</default>
      <summary>The traces that are shown with a beamformer result</summary>
    </key>
    <key name="skull-ratio" type="d">
      <range min="1" max="1000"/>
      <default>78.571428571428571</default>
      <summary>The brain’s conductivity over the skull’s</summary>
    </key>
    <key name="mranc-method" type="s">
      <choices>
        <choice value="mranc-lms"/>
        <choice value="mranc-ann"/>
      </choices>
      <default>'mranc-lms'</default>
      <summary>How the background is cancelled</summary>
    </key>
    <key name="mranc-references" type="s">
      <choices>
        <choice value="all"/>
        <choice value="nearest"/>
        <choice value="farthest"/>
      </choices>
      <default>'all'</default>
      <summary>The channels that a channel’s background is predicted from</summary>
    </key>
    <key name="mranc-taps" type="i">
      <range min="1" max="16"/>
      <default>3</default>
      <summary>The length of the filter that cancels the background</summary>
    </key>
    <key name="map-count" type="i">
      <range min="1" max="4"/>
      <default>4</default>
      <summary>The number of maps</summary>
    </key>
    <key name="maps" type="a(ssddssi)">
      <default>[]</default>
      <summary>Each map’s source, quantity, band, style, interpolation and steps after the cursor</summary>
    </key>
    <key name="map-step" type="d">
      <range min="0.0001" max="60"/>
      <default>0.02</default>
      <summary>Seconds between the maps of a sequence</summary>
    </key>
    <key name="shared-scale" type="b">
      <default>true</default>
      <summary>Maps of one quantity share their scale</summary>
    </key>
    <key name="mark-keys" type="as">
      <default l10n="messages">['Spike', 'Sharp wave', 'Spike and wave', 'Seizure', 'Slowing', 'Artefact', 'Eyes open', 'Eyes closed', 'Sleep']</default>
      <summary>The marks that the digits add</summary>
    </key>
    <key name="export-format" type="s">
      <choices>
        <choice value="png"/>
        <choice value="svg"/>
        <choice value="pdf"/>
      </choices>
      <default>'png'</default>
      <summary>The format of exported pictures</summary>
    </key>
    <key name="export-width" type="i">
      <range min="200" max="8000"/>
      <default>2400</default>
      <summary>The width of exported PNG pictures</summary>
    </key>
    <key name="sidebar" type="b">
      <default>false</default>
      <summary>Show the list of marks</summary>
    </key>
    <key name="side-panel" type="b">
      <default>true</default>
      <summary>Show the maps</summary>
    </key>
    <key name="overview" type="b">
      <default>true</default>
      <summary>Show the overview strip</summary>
    </key>
    <key name="trends" type="b">
      <default>false</default>
      <summary>Make the overview strip tall, with all the trends</summary>
    </key>
    <key name="theme" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark</summary>
    </key>
    <key name="window" type="(iib)">
      <default>(1366, 768, true)</default>
      <summary>The window’s width and height, and whether it is maximised</summary>
    </key>
    <key name="recent" type="aay">
      <default>[]</default>
      <summary>Recently opened recordings</summary>
    </key>
  </schema>
</schemalist>
