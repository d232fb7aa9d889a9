import { daysIn } from '../../../common/time.ts';
import { nameOfPeriod } from '../../calendar.ts';
import { change, whole } from '../../figures.ts';
import { coverageOf, type Headline, type Yardstick } from '../../headlines.ts';

function Beside({ headline: { show }, period, total, growth }: Yardstick & { headline: Headline }) {
  const isPartial = total && total.days < daysIn(period);
  return (
    <dd class="note beside">
      <span>{nameOfPeriod(period, 'short')}</span>
      <span>
        <span>{total ? show(total.value) : 'not known'}</span>{' '}
        {isPartial && (
          <span>
            in {whole(total.days)} of {whole(daysIn(period))} days
          </span>
        )}
        {growth !== null && <b class={growth > 0 ? 'up' : growth < 0 ? 'down' : ''}>{change(growth)}</b>}
      </span>
    </dd>
  );
}

/** Each exact total of the period, over those of the period before and of a year ago. */
export const Headlines = ({ headlines, isCompared }: { headlines: Headline[]; isCompared: boolean }) => (
  <dl class="tiles headlines">
    {headlines.map((headline) => {
      const { key, name, show, now, yardsticks, remark } = headline;
      const notes = [coverageOf(headline), now && remark].filter(Boolean);
      return (
        <div key={key}>
          <dt>{name}</dt>
          <dd>{show(now?.value)}</dd>
          {notes.length > 0 && <dd class="note covers">{notes.join(' ')}</dd>}
          {isCompared && yardsticks.map((each, place) => <Beside key={place} headline={headline} {...each} />)}
        </div>
      );
    })}
  </dl>
);
