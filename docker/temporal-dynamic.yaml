# Temporal's server needs this file, even though Tubewell changes none of its settings.
{}
