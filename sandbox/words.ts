import type { Random } from './random.ts';

const THINGS = [
  'a hand pump',
  'a treadle pump',
  'a rain gauge',
  'a sand filter',
  'a rope pump',
  'a ram pump',
  'a windmill',
  'a stone cistern',
  'a solar still',
  'a water wheel',
  'a sluice gate',
  'a drip line',
  'a fog net',
  'a foot valve',
  'a bamboo aqueduct',
  'a siphon',
];
const TITLES = [
  'Building * from scrap',
  'Why * fails in winter',
  'Restoring * after 60 years',
  'How * really works',
  'Testing * to destruction',
  'Five mistakes with *',
  'Can * run all year?',
  'The cheapest way to fix *',
  'One year with *',
  'What is inside *?',
];
const COMMENTS = [
  'This is the clearest explanation of * that I have seen.',
  'What size of pipe would * need?',
  'We built * last summer and it still runs.',
  'Would * work in clay soil?',
  'The leather washer trick saved my weekend.',
  'Please do a follow-up on *!',
  'How long would * last?',
  'Came for the pump, stayed for the goat 🐐',
  'My village had one of these.\nIt ran for forty years.',
  '12:40 is the best part',
  '¿Funciona también con agua salada?',
  'Sehr schön erklärt, danke für die Mühe.',
  'Très belle réparation, bravo.',
  'Ótimo vídeo, muito obrigado!',
  '井戸のポンプを直してみます。',
  'बहुत बढ़िया जानकारी, धन्यवाद',
  'شرح رائع للمضخة',
  'Отличный насос, спасибо!',
  '这个水泵的设计很巧妙',
];
const REPLIES = [
  'Same here.',
  'Try a wider foot valve.',
  'Thanks, that fixed it!',
  'It depends on the water table.',
  'There is a drawing in the description.',
  '👍',
];
const CHAT = [
  'hello from the workshop',
  'prime it first!',
  'is the valve leaking?',
  'there it goes 💧',
  'audio is fine now',
  'what grease is that?',
];

const about = (random: Random, patterns: string[]) => random.pick(patterns).replace('*', random.pick(THINGS));

export const videoTitle = (random: Random): string => about(random, TITLES);
export const commentText = (random: Random): string => about(random, COMMENTS);
export const replyText = (random: Random): string => random.pick(REPLIES);
export const chatText = (random: Random): string => random.pick(CHAT);
