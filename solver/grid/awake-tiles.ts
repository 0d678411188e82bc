import { type Layout, TILE, wrapped } from './layout.ts';
import type { Block } from './sides.ts';

/**
 * Which tiles of a grid are computed. A tile wakes when moving water comes within reach of it, and then stays awake.
 * Still water that is skipped would have stayed still, and land that is skipped would have stayed dry.
 */
export class AwakeTiles {
  readonly flags: Uint8Array;
  /** The number of cells in the awake tiles. */
  cells = 0;
  readonly #layout: Layout;
  readonly #canFlow: (tile: number) => boolean;
  readonly #reach: number;
  readonly #stirred: Uint8Array;

  /** `reachCells` is the farthest that a disturbance can travel between two looks at the grid. */
  constructor(layout: Layout, reachCells: number, canFlow: (tile: number) => boolean) {
    this.#layout = layout;
    this.#canFlow = canFlow;
    this.#reach = Math.ceil(reachCells / TILE);
    this.flags = new Uint8Array(layout.tiles);
    this.#stirred = new Uint8Array(layout.tiles);
  }

  /** Notes that water moves in a tile, and wakes all within reach. */
  stir(tile: number): void {
    if (this.#stirred[tile]) return;
    this.#stirred[tile] = 1;
    const { tileColumns, tileRows, periodic } = this.#layout;
    const column = tile % tileColumns;
    const row = (tile - column) / tileColumns;
    const across = this.#reachFrom(column, tileColumns, periodic.x);
    const up = this.#reachFrom(row, tileRows, periodic.y);
    for (let j = row - up; j <= row + up; j++) {
      for (let i = column - across; i <= column + across; i++)
        this.#wake(periodic.x ? wrapped(i, tileColumns) : i, periodic.y ? wrapped(j, tileRows) : j);
    }
  }

  stirBlock(block: Block): void {
    for (const tile of this.#tilesOf(block)) this.stir(tile);
  }

  /** Stirs the tiles of the cells whose value is not zero. */
  stirWhere(cells: Float32Array): void {
    const { columns, tileColumns } = this.#layout;
    for (let cell = 0; cell < cells.length; cell++) {
      if (cells[cell] !== 0)
        this.stir(Math.floor(cell / columns / TILE) * tileColumns + Math.floor((cell % columns) / TILE));
    }
  }

  anyAwakeIn(block: Block): boolean {
    return this.#tilesOf(block).some((tile) => this.flags[tile]);
  }

  /** The last tile before a periodic seam may be only one cell wide, so the reach there is one tile more. */
  #reachFrom(centre: number, count: number, wraps: boolean): number {
    return this.#reach + Number(wraps && (centre < this.#reach || centre >= count - 1 - this.#reach));
  }

  #wake(column: number, row: number): void {
    const { tileColumns, tileRows, columns, rows } = this.#layout;
    if (column < 0 || column >= tileColumns || row < 0 || row >= tileRows) return;
    const tile = row * tileColumns + column;
    if (this.flags[tile] || !this.#canFlow(tile)) return;
    this.flags[tile] = 1;
    this.cells += Math.min(TILE, columns - column * TILE) * Math.min(TILE, rows - row * TILE);
  }

  #tilesOf({ column, row, columns, rows }: Block): number[] {
    const tiles: number[] = [];
    for (let tileRow = Math.floor(row / TILE); tileRow * TILE < row + rows; tileRow++) {
      for (let tileColumn = Math.floor(column / TILE); tileColumn * TILE < column + columns; tileColumn++) {
        tiles.push(tileRow * this.#layout.tileColumns + tileColumn);
      }
    }
    return tiles;
  }
}
