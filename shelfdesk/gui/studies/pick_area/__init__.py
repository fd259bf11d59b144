"""The Pick area tab."""
