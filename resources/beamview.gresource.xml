<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/beamview/Beamview">
    <file>style.css</file>
    <file alias="icons/scalable/apps/org.beamview.Beamview.svg">org.beamview.Beamview.svg</file>
    <file preprocess="xml-stripblanks">background-dialog.ui</file>
    <file preprocess="xml-stripblanks">beam-panel.ui</file>
    <file preprocess="xml-stripblanks">why-popover.ui</file>
    <file preprocess="xml-stripblanks">compare-choices.ui</file>
    <file preprocess="xml-stripblanks">compare-window.ui</file>
    <file preprocess="xml-stripblanks">details-dialog.ui</file>
    <file preprocess="xml-stripblanks">mark-list.ui</file>
    <file preprocess="xml-stripblanks">export-dialog.ui</file>
    <file preprocess="xml-stripblanks">header-controls.ui</file>
    <file preprocess="xml-stripblanks" alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file preprocess="xml-stripblanks">help.ui</file>
    <file preprocess="xml-stripblanks">locate-choices.ui</file>
    <file preprocess="xml-stripblanks">locate-evolution.ui</file>
    <file preprocess="xml-stripblanks">locate-window.ui</file>
    <file preprocess="xml-stripblanks">map-view.ui</file>
    <file preprocess="xml-stripblanks">menus.ui</file>
    <file preprocess="xml-stripblanks">montage-editor.ui</file>
    <file preprocess="xml-stripblanks">notice-bar.ui</file>
    <file preprocess="xml-stripblanks">prompt.ui</file>
    <file preprocess="xml-stripblanks">reading-view.ui</file>
    <file preprocess="xml-stripblanks">report-dialog.ui</file>
    <file preprocess="xml-stripblanks">report-editor.ui</file>
    <file preprocess="xml-stripblanks">review-gallery.ui</file>
    <file preprocess="xml-stripblanks">review-panel.ui</file>
    <file preprocess="xml-stripblanks">row-dialog.ui</file>
    <file preprocess="xml-stripblanks">review-seizures.ui</file>
    <file preprocess="xml-stripblanks">overview-strip.ui</file>
    <file preprocess="xml-stripblanks">ruler-dialog.ui</file>
    <file preprocess="xml-stripblanks">save-dialog.ui</file>
    <file preprocess="xml-stripblanks">scan-card.ui</file>
    <file preprocess="xml-stripblanks">series-dialog.ui</file>
    <file preprocess="xml-stripblanks">welcome-page.ui</file>
    <file preprocess="xml-stripblanks">window.ui</file>
  </gresource>
</gresources>
