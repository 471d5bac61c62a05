# yaml-language-server: $schema=../schema.json
# Nine standard problems. The first four are the tables of Gymnasium's toy-text environments (Farama Foundation,
# MIT licence), each with one absorbing state added for the end of an episode. The others are our own versions of
# textbook models.
runs: 8
problem: {kind: mdp}
x-taxi-start: &waiting
  [1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 21, 22, 23, 24, 26, 27, 28, 29, 31, 32, 33, 34, 41, 42, 43, 44, 46, 47, 48,
  49, 51, 52, 53, 54, 61, 62, 63, 64, 66, 67, 68, 69, 71, 72, 73, 74, 81, 82, 83, 84, 86, 87, 88, 89, 91, 92, 93, 94,
  101, 102, 103, 104, 106, 107, 108, 109, 111, 112, 113, 114, 121, 122, 123, 124, 126, 127, 128, 129, 131, 132, 133,
  134, 141, 142, 143, 144, 146, 147, 148, 149, 151, 152, 153, 154, 161, 162, 163, 164, 166, 167, 168, 169, 171, 172,
  173, 174, 181, 182, 183, 184, 186, 187, 188, 189, 191, 192, 193, 194, 201, 202, 203, 204, 206, 207, 208, 209, 211,
  212, 213, 214, 221, 222, 223, 224, 226, 227, 228, 229, 231, 232, 233, 234, 241, 242, 243, 244, 246, 247, 248, 249,
  251, 252, 253, 254, 261, 262, 263, 264, 266, 267, 268, 269, 271, 272, 273, 274, 281, 282, 283, 284, 286, 287, 288,
  289, 291, 292, 293, 294, 301, 302, 303, 304, 306, 307, 308, 309, 311, 312, 313, 314, 321, 322, 323, 324, 326, 327,
  328, 329, 331, 332, 333, 334, 341, 342, 343, 344, 346, 347, 348, 349, 351, 352, 353, 354, 361, 362, 363, 364, 366,
  367, 368, 369, 371, 372, 373, 374, 381, 382, 383, 384, 386, 387, 388, 389, 391, 392, 393, 394, 401, 402, 403, 404,
  406, 407, 408, 409, 411, 412, 413, 414, 421, 422, 423, 424, 426, 427, 428, 429, 431, 432, 433, 434, 441, 442, 443,
  444, 446, 447, 448, 449, 451, 452, 453, 454, 461, 462, 463, 464, 466, 467, 468, 469, 471, 472, 473, 474, 481, 482,
  483, 484, 486, 487, 488, 489, 491, 492, 493, 494]
cases:
  frozen-lake-4: {transitions: frozen-lake-4.csv, discount: 0.99, start: 0}
  frozen-lake-8: {transitions: frozen-lake-8.csv, discount: 0.99, start: 0}
  cliff: {transitions: cliff.csv, discount: 0.99, start: 36}
  taxi: {transitions: taxi.csv, discount: 0.99, start: *waiting}
  river: {transitions: river.csv, discount: 0.99, start: 0}
  inventory: {transitions: inventory.csv, discount: 0.98, start: 0}
  forest: {transitions: forest.csv, discount: 0.96, start: 0}
  engine: {transitions: engine.csv, discount: 0.999, start: 0}
  random: {transitions: random.csv, discount: 0.95, start: 0}
methods:
  exact: {algorithm: value-iteration}
  bounded: {algorithm: bounded-actor-critic, iterations: 1e5, record_states: false}
  q-learning: {algorithm: q-learning, iterations: 1e5, record_states: false}
  model-based: {algorithm: model-based, iterations: 1e5, record_states: false}
