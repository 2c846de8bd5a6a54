"""Help with the pipetting: barcodes, volumes and multichannel moves."""
