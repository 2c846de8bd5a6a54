"""What has happened to a batch, and what stands once that is replayed."""
