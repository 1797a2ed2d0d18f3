# yaml-language-server: $schema=line.schema.json
version: 1
description: Invented tracks for the rules of a UTCS centre that no ordinary layout tests by themselves.
limit: 100 km/h

tracks:
  # More restrictions than a command can hold. It comes first, so that the other tracks' ways have numbers above 255.
  patchwork:
    length: 1 km
    start: open
    end: open
    limits: { 100 m: 40 km/h, 102 m: 45 km/h, 104 m: 40 km/h, 106 m: 45 km/h, 108 m: 40 km/h, 110 m: 45 km/h, 112 m: 40 km/h, 114 m: 45 km/h, 116 m: 40 km/h, 118 m: 45 km/h, 120 m: 40 km/h, 122 m: 45 km/h, 124 m: 40 km/h, 126 m: 45 km/h, 128 m: 40 km/h, 130 m: 45 km/h, 132 m: 40 km/h, 134 m: 45 km/h, 136 m: 40 km/h, 138 m: 45 km/h, 140 m: 40 km/h, 142 m: 45 km/h, 144 m: 40 km/h, 146 m: 45 km/h, 148 m: 40 km/h, 150 m: 45 km/h, 152 m: 40 km/h, 154 m: 45 km/h, 156 m: 40 km/h, 158 m: 45 km/h, 160 m: 40 km/h, 162 m: 45 km/h, 164 m: 40 km/h, 166 m: 45 km/h, 168 m: 40 km/h, 170 m: 45 km/h, 172 m: 40 km/h, 174 m: 45 km/h, 176 m: 40 km/h, 178 m: 45 km/h, 180 m: 40 km/h, 182 m: 45 km/h, 184 m: 40 km/h, 186 m: 45 km/h, 188 m: 40 km/h, 190 m: 45 km/h, 192 m: 40 km/h, 194 m: 45 km/h, 196 m: 40 km/h, 198 m: 45 km/h, 200 m: 40 km/h, 202 m: 45 km/h, 204 m: 40 km/h, 206 m: 45 km/h, 208 m: 40 km/h, 210 m: 45 km/h, 212 m: 40 km/h, 214 m: 45 km/h, 216 m: 40 km/h, 218 m: 45 km/h, 220 m: 40 km/h, 222 m: 45 km/h, 224 m: 40 km/h, 226 m: 45 km/h, 228 m: 40 km/h, 230 m: 45 km/h, 232 m: 40 km/h, 234 m: 45 km/h, 236 m: 40 km/h, 238 m: 45 km/h, 240 m: 40 km/h, 242 m: 45 km/h, 244 m: 40 km/h, 246 m: 45 km/h, 248 m: 40 km/h, 250 m: 45 km/h, 252 m: 40 km/h, 254 m: 45 km/h, 256 m: 40 km/h, 258 m: 45 km/h, 260 m: 40 km/h, 262 m: 45 km/h, 264 m: 40 km/h, 266 m: 45 km/h, 268 m: 40 km/h, 270 m: 45 km/h, 272 m: 40 km/h, 274 m: 45 km/h, 276 m: 40 km/h, 278 m: 45 km/h, 280 m: 40 km/h, 282 m: 45 km/h, 284 m: 40 km/h, 286 m: 45 km/h, 288 m: 40 km/h, 290 m: 45 km/h, 292 m: 40 km/h, 294 m: 45 km/h, 296 m: 40 km/h, 298 m: 45 km/h, 300 m: 40 km/h, 302 m: 45 km/h, 304 m: 40 km/h, 306 m: 45 km/h, 308 m: 40 km/h, 310 m: 45 km/h, 312 m: 40 km/h, 314 m: 45 km/h, 316 m: 40 km/h, 318 m: 45 km/h, 320 m: 40 km/h, 322 m: 45 km/h, 324 m: 40 km/h, 326 m: 45 km/h, 328 m: 40 km/h, 330 m: 45 km/h, 332 m: 40 km/h, 334 m: 45 km/h, 336 m: 40 km/h, 338 m: 45 km/h, 340 m: 40 km/h, 342 m: 45 km/h, 344 m: 40 km/h, 346 m: 45 km/h, 348 m: 40 km/h, 350 m: 45 km/h, 352 m: 40 km/h, 354 m: 45 km/h, 356 m: 40 km/h, 358 m: 45 km/h }
  fast: { length: 12 km, start: open, end: open, limits: { 0: 270 km/h }, gradients: { 0: 0, 500 m: -25 ‰, 9 km: 0 } }
  main: { length: 4 km, start: open, end: open }
  feeder: { length: 800 m, start: buffer }
  siding: { length: 800 m, end: buffer }
  # The restriction gives the diamond a short way, which a train can have claimed without holding it.
  north: { length: 2 km, start: open, end: open, limits: { 0: 100 km/h, 990 m: 90 km/h } }
  east: { length: 2 km, start: open, end: open }
  left: { length: 1 km, start: open, end: open }
  right: { length: 1 km, start: open, end: open }
  bay: { length: 400 m, end: buffer }

points:
  Merge: { at: main 1 km, facing: down, branch: feeder.end }
  Split: { at: main 2 km, facing: up, branch: siding.start }
  Bay: { at: east 1100 m, facing: up, branch: bay.start }

# Its tracks share no block.
diamonds:
  Flat: [north 1 km, east 1 km]

# Each leg of the points on the main line has a block of its own, so that only their locking keeps them still.
joints: [main 1 km, main 1500 m, main 2 km, main 2500 m, main 3200 m, fast 1 km, fast 2 km, fast 3 km, fast 4 km, fast 5 km, fast 6 km, fast 7 km, fast 8 km, left 560 m, right 440 m]

signals:
  M1: { at: main 1500 m, facing: up }
  M2: { at: main 2500 m, facing: up, type: automatic }
  N1: { at: north 900 m, facing: up }
  N2: { at: north 1100 m, facing: up, type: automatic }
  E1: { at: east 900 m, facing: up }

routes:
  to-main: { from: M1, to: M2 }
  to-siding: { from: M1, to: siding.end }
  to-north: { from: N1, to: N2 }
  to-east: { from: E1, to: east.end }
  to-bay: { from: E1, to: bay.end }

crossings:
  Near-Lane: { at: main 2120 m, approach: 650 m }
  Far-Lane: { at: main 2170 m, approach: 700 m }
  First-Lane: { at: main 3 km, approach: 800 m }
  Second-Lane: { at: main 3100 m, approach: 800 m }
  # One road over two tracks.
  Wide-Road/left: { at: left 500 m, approach: 400 m }
  Wide-Road/right: { at: right 500 m, approach: 400 m }
