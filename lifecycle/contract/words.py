"""The Japanese words for the engine's codes."""

STATES = {
    "new": "未登録",
    "applied": "申込受付",
    "switching": "切替手続中",
    "scheduled": "供給開始待ち",
    "active": "供給中",
    "suspended": "供給停止中",
    "terminated": "供給終了",
    "closed": "精算完了",
    "rejected": "不成立",
    "withdrawn": "申込取下げ",
    "cooled_off": "クーリング・オフ",
}
ENTRY_KINDS = {
    "electricity": "電気料金",
    "external": "電気料金",
    "admin_fee": "契約事務手数料",
    "cancellation_fee": "解約手数料",
    "discount_clawback": "割引相当額の返還",
    "late_interest": "延滞利息",
    "penalty": "違約金",
    "document_fee": "書面発行手数料",
    "dunning_fee": "督促手数料",
    "slip_fee": "払込手数料",
    "add_on": "附帯サービス料金",
    "works": "工事費負担金",
    "payment": "入金",
    "refund": "返金",
    "write_off": "貸倒処理",
    "deposit": "預託金",
    "deposit_applied": "預託金の充当",
}
END_CAUSES = {
    "cancelled": "お客さまのお申し出",
    "moving_with_us": "お引越し（転居先で継続）",
    "rebuild": "建替え",
    "no_fault": "お客さまの責によらない事由",
    "linked_service": "連携サービスの終了",
    "objection": "料金改定への異議",
    "non_payment": "料金のお支払いがないこと",
    "breach": "約款への違反",
    "no_cause": "当社の判断",
    "supplier_side": "供給を続けられない事情",
    "vacancy": "電気のご使用がないこと",
    "closure": "当社の小売電気事業の廃止",
}
SUSPENSION_CAUSES = {
    "emergency": "緊急を要する保安上の危険",
    "damage": "送配電設備の損傷",
    "illegal_connection": "送配電設備への無断接続",
    "hazard": "保安上の危険",
    "tampering": "設備の改変などによる不正使用",
    "entry_refused": "必要な立入りの拒否",
    "no_protection": "必要な保護装置の未設置",
    "breach": "約款への違反",
}
HOLD_REASONS = {"dispute": "係争中", "disaster": "災害", "life_support": "生命維持装置の使用"}
PAYMENT_METHODS = {
    "debit": "口座振替",
    "card": "クレジットカード",
    "transfer": "銀行振込",
    "slip": "払込票",
    "none": "未登録",
}
CHANNELS = {"post": "郵送", "email": "メール"}
DATES = {
    "formed": "契約成立日",
    "cooling_off_end": "クーリング・オフ期限",
    "supply_start": "供給開始日",
    "plan_start": "プラン適用開始日",
    "minimum_term_end": "最低利用期間の末日",
    "term_end": "契約期間の末日",
    "discount_term_end": "割引期間の末日",
    "last_supply_day": "供給最終日",
}
