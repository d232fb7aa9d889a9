{#
  Keeps a table in step with the one table of youtube or analytics that its model reads. Each run replaces the rows of
  the keys that were written or erased since the last. docs/reading-changes.md says why that is exact.
#}
{% materialization tubewell_increment, adapter='postgres' %}
  {%- set copy = this.incorporate(type='table') -%}
  {%- set state = copy.incorporate(path={'identifier': copy.identifier ~ '__watermark'}) -%}
  {%- set existing = load_cached_relation(this) -%}
  {%- set followed = tubewell.followed_table() -%}
  {%- set model_hash = local_md5(sql) -%}

  {{ run_hooks(pre_hooks, inside_transaction=False) }}
  {{ run_hooks(pre_hooks, inside_transaction=True) }}

  {% call statement('watermark', fetch_result=True) %}
    create table if not exists {{ state }} (complete_before timestamptz not null, model_hash text not null);
    lock table {{ state }} in exclusive mode;
    select w.complete_before::text, (
      select s.complete_before::text from {{ state }} as s
      where s.model_hash = '{{ model_hash }}' and s.complete_before between w.changes_kept_from and now()
    )
    from reporting.watermark as w
  {% endcall %}
  {%- set until, since = load_result('watermark')['data'][0] -%}
  {%- set is_increment = since and existing is not none and existing.is_table and not should_full_refresh() -%}

  {% if is_increment %}
    {{ tubewell.replace_changed_rows(copy, sql, followed, since) }}
  {% else %}
    {{ tubewell.copy_all_rows(copy, sql, followed, existing) }}
  {% endif %}

  {% call statement('note_watermark') %}
    delete from {{ state }};
    insert into {{ state }} values ('{{ until }}', '{{ model_hash }}')
  {% endcall %}

  {% do apply_grants(copy, config.get('grants'), should_revoke=should_revoke(existing, full_refresh_mode=not is_increment)) %}
  {% do persist_docs(copy, model) %}
  {{ run_hooks(post_hooks, inside_transaction=True) }}
  {% do adapter.commit() %}
  {{ run_hooks(post_hooks, inside_transaction=False) }}
  {{ return({'relations': [copy]}) }}
{% endmaterialization %}


{# A change in a second table would go unnoticed, so a model that reads one is refused. #}
{% macro followed_table() %}
  {%- set inputs = model.depends_on.nodes | unique | list -%}
  {%- set input = graph.sources.get(inputs[0]) if inputs | length == 1 else none -%}
  {%- if not input -%}
    {{ exceptions.raise_compiler_error(
      "A tubewell_increment model must read exactly one source, from youtube or analytics, and no other model. Join it to others in a model of its own."
    ) }}
  {%- elif not input.meta.get('key') -%}
    {{ exceptions.raise_compiler_error(
      "The source " ~ input.name ~ " has no meta.key, so its changes cannot be followed. Give a daily report the key [channel_id, date]. For a view, build a table instead."
    ) }}
  {%- endif -%}
  {{ return({'name': input.schema ~ '.' ~ input.identifier, 'key': input.meta['key'] | join(', ')}) }}
{% endmacro %}


{% macro replace_changed_rows(copy, sql, followed, since) %}
  {%- set columns = adapter.get_columns_in_relation(copy) | map(attribute='quoted') | join(', ') -%}
  {% call statement('main') %}
    create temporary table changed_keys on commit drop as
    select {{ followed.key }} from {{ followed.name }} where loaded_at >= '{{ since }}'
    union
    select {{ followed.key }} from reporting.erasures as e, jsonb_populate_record(null::{{ followed.name }}, e.key)
    where e.table_name = '{{ followed.name }}' and e.erased_at >= '{{ since }}';
    analyze changed_keys;

    delete from {{ copy }} where ({{ followed.key }}) in (select * from changed_keys);
    insert into {{ copy }} ({{ columns }})
    select {{ columns }} from (
      {{ sql }}
    ) as model
    where ({{ followed.key }}) in (select * from changed_keys)
  {% endcall %}
{% endmacro %}


{# The old table can be read until the new one is whole. #}
{% macro copy_all_rows(copy, sql, followed, existing) %}
  {%- set draft = make_intermediate_relation(copy) -%}
  {% call statement('main') %}
    drop table if exists {{ draft }} cascade;
    {{ get_create_table_as_sql(False, draft, sql) }}
  {% endcall %}
  {%- set selected = adapter.get_columns_in_relation(draft) | map(attribute='name') | list -%}
  {% if followed.key.split(', ') | reject('in', selected) | list %}
    {{ exceptions.raise_compiler_error("This model must select the key of " ~ followed.name ~ " under its own name: " ~ followed.key ~ ".") }}
  {% endif %}
  {% if existing is not none %}
    {% do adapter.drop_relation(existing) %}
  {% endif %}
  {% do adapter.rename_relation(draft, copy) %}
  {% call statement('index_key') %}
    create index on {{ copy }} ({{ followed.key }})
  {% endcall %}
  {% do create_indexes(copy) %}
{% endmacro %}
