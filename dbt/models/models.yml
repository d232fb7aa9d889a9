version: 2

models:
  - name: tubewell_comments
    description: One row per current comment. Each run reads only what has changed.
    columns:
      - name: comment_id
        data_tests: [unique, not_null]

  - name: tubewell_video_days
    description: One row per video and Pacific day with the owner's figures. Days that YouTube revises are read again.
    data_tests:
      - unique:
          column_name: (video_id, day)

  - name: tubewell_conversations
    description: One row per current video, with how many people commented on it and how often its channel replied.
    columns:
      - name: video_id
        data_tests: [unique, not_null]

  - name: tubewell_label_months
    description: One row per label, channel and month, for the videos that have the label. Channels are never added up.
