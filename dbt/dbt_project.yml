name: tubewell
version: "1.0.0"
require-dbt-version: [">=1.10.0", "<2.0.0"]
profile: tubewell
