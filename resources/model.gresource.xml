<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/beamview/Beamview">
    <file>model.json</file>
  </gresource>
</gresources>
