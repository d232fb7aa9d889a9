/** What the demo asks, as an analyst would type it. */
export const DEMO_QUESTIONS = {
  'Which videos most outdid their neighbours?':
    "select title, view_count, round(views_vs_median::numeric, 1) as times_median from video_performance where channel_handle = '@wellworkshop' order by 3 desc nulls last limit 3",
  'How does it compare with two other channels?':
    "select handle, videos_90d, median_views_90d, round(100 * reply_rate_90d, 1) as percent_answered from channel_comparison where format = 'long' order by 3 desc",
  'What did Super Chats bring in?':
    'select currency, sum(amount) as amount, sum(super_chats) as bought from super_chat_daily group by 1 order by 3 desc',
  'What has the channel earned each year, in US dollars?':
    'select extract(year from month) as year, round(sum(estimated_revenue)) as revenue, round(sum(estimated_revenue) * 1000 / sum(views), 2) as per_thousand_views from revenue_monthly group by 1 order by 1',
  'How did its last months go?':
    "select month, is_partial, views, views_year_before, net_subscribers, round(rpm, 2) as rpm from channel_monthly where channel_handle = '@wellworkshop' order by 1 desc limit 3",
  'What did later syncs find?':
    "select count(*) filter (where c.removed_at is not null) as deleted_comments, count(*) filter (where c.published_at > t.published_at + interval '30 days') as late_replies from comments c left join comments t on t.comment_id = c.parent_id",
};
