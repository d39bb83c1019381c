; Conversions between FAC and integers, and POS, PEEK, POKE and WAIT. A number out of range is an ILLEGAL QUANTITY.

EXPONENT_16_BITS = $80+16

lowest_integer: .pin $b1a5
        .byte EXPONENT_16_BITS, $80, 0, 0, 0

; Gives FAC, from -32768 to 32767, in A (high) and Y.
        .pin fac_to_ay
        jsr fac_to_integer
        ldy integer_low
        lda integer_high
        rts

; Give a number from 0 to 32767 in integer_high and integer_low: the expression after this character, the one at it, or
; the value.
next_subscript: .pin $b1b2
        jsr next_char
        .pin $b1b5
        jsr evaluate
value_to_subscript: .pin $b1b8
        jsr require_number
        .pin $b1bb
        .if BASIC_V2            ; BASIC 3.5 takes a negative subscript as a large one
        bit fac_sign
        bmi integer_out_of_range
        .else
        jmp wrap_integer
        .endif

; Gives FAC, from -32768 to 32767, in integer_high and integer_low.
        .pin fac_to_integer
        lda fac
        cmp #EXPONENT_16_BITS
        bcc integer_in_range
        ldy #>lowest_integer
        lda #<lowest_integer
        jsr compare_memory
        .if !BASIC_V2
        beq illegal_quantity    ; BASIC 3.5 refuses -32768 alone, and wraps all else around
wrap_integer:
        lda #$80+32
        cmp fac
        bcs integer_in_range
        sta fac                 ; beyond 32 bits, only the sign is left
        lsr fac
        bne integer_in_range    ; always
        .endif
integer_out_of_range:
        bne illegal_quantity
integer_in_range:
        jmp fac_to_long

; Makes the signed number in A (high) and Y the value.
        .pin ay_to_fac
        ldx #0
        stx value_type
        .pin $b395
        ldx #EXPONENT_16_BITS
        sty fac+2
        sta fac+1
        jmp float_signed

; POS
        .pin do_pos
        sec
        jsr PLOT

; Makes Y the value.
        .pin y_to_fac
        lda #0
        beq ay_to_fac           ; always

; Give a number from 0 to 255 in X, and return as this_char does: the expression after this character, the one at it, or
; the value.
        .pin next_byte
        jsr next_char
        .pin evaluate_byte
        jsr evaluate_number
        .pin fac_to_byte
        jsr value_to_subscript
        ldx integer_low
        lda integer_high
        bne illegal_argument
        jmp this_char

; Reads "address, byte" into line_number and X.
        .pin address_and_byte
        jsr evaluate_number
        jsr fac_to_address
        .pin comma_and_byte
        jsr expect_comma
        jmp evaluate_byte

; Gives FAC, from 0 to 65535, in line_number and in A (high) and Y.
        .pin fac_to_address
        lda fac
        cmp #EXPONENT_16_BITS+1
        bcs illegal_argument
        bit fac_sign
        bmi illegal_argument
        jsr fac_to_long
        ldy integer_low : sty line_number
        lda integer_high : sta line_number+1
        rts

; PEEK keeps line_number, where a POKE around it has its address.
        .pin do_peek
        lda line_number : pha
        lda line_number+1 : pha
        jsr fac_to_address
        .if BASIC_V2
        ldx #0
        lda (line_number,x)
        .else
        ldy #0 : fetch line_number
        .endif
        tay
        pla : sta line_number+1
        pla : sta line_number
        jmp y_to_fac

        .pin do_poke
        jsr address_and_byte
        ldy #0
        txa
        sta (line_number),y
        rts

; WAIT address, mask[, inversion]
wait_mask = target_pointer

        .pin do_wait
        jsr address_and_byte
        stx wait_mask
        jsr this_char : bne @given
        ldx #0 : beq @wait
@given: jsr comma_and_byte
@wait:  ldy #0
-       txa : with_fetched eor, line_number
        and wait_mask
        beq -
        rts
