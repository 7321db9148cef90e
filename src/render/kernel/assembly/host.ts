// The methods of `SimdHost`. A face is given by the number of its record.

export declare function describe(face: u32, source: u32): void;
export declare function describeBound(face: u32): void;
export declare function traitsOf(first: u32, second: u32): i32;
export declare function dropDiscarded(face: u32, left: i32, top: i32): void;
export declare function dropAlike(first: u32, second: u32, left: i32, top: i32): void;
export declare function blend(face: u32, left: i32, top: i32, isDrawn: bool): void;
