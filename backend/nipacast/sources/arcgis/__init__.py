"""An ArcGIS feature layer as a source."""
